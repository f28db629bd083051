C     The routines of Ipopt 3.14, before the solve of client.f and at
C     its start, (5, 5). Debian's Ipopt lacks them.
      SUBROUTINE CURRENT(ISTAGE)
#ifdef HAS_CURRENT
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      INTEGER*8 IP
      COMMON /HANDLE/ IP
      DIMENSION X(2), G(1), V(1), SX(2), SG(1), D(2)
      DATA SX /2D0, 4D0/, SG /8D0/
      IERR = IPGETCURRITERATE(IP, 1, 1, 0, 1, 0, 2, X, D, D, 1, G, D)
      IF (ISTAGE .EQ. 0) THEN
        IF (IERR .EQ. 0) STOP 10
        IF (IPSETPROBLEMSCALING(IP, 1D0, SX, SG) .NE. 0) STOP 11
        IERR = IPADDSTROPTION(IP, 'nlp_scaling_method', 'user-scaling')
      ELSE
        IF (ABS(X(2) - 20) + ABS(G(1) - 80) .GT. 1D-9) STOP 12
        IERR = IERR + IPGETCURRVIOLATIONS(IP, 0, 0, 0, 0, 1, 2,
     &                                    D, D, D, D, D, 1, V, D)
        IF (ABS(V(1) - 9) .GT. 1D-9) STOP 13
      END IF
      IF (IERR .NE. 0 .AND. ISTAGE .EQ. 1) STOP 14
#endif
      END
