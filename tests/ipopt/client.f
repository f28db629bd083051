C     A Fortran 77 caller of Ipopt's routines: minimize the squared
C     distance to (DDAT(1), 1) subject to X(1) + X(2) = 1 and X(2) >= 0.
C     With DDAT(1) = 3 the answer is (1, 0), with Y = 4 and ZL(2) = 2.
C     CURRENT adds the routines of Ipopt 3.14.
      PROGRAM CLIENT
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      INCLUDE 'IpReturnCodes.inc'
      INTEGER*8 IP, IPCREATE
      COMMON /HANDLE/ IP
      DIMENSION X(2), XL(2), XU(2), GB(1), G(1), Y(1), ZL(2), ZU(2)
      DIMENSION IDAT(1), DDAT(1)
      CHARACTER*20 NAME
      EXTERNAL EVF, EVG, EVGRAD, EVJAC, EVHESS, WATCH
      DATA X /5D0, 5D0/, XL /-1D20, 0D0/, XU /2*1D20/, GB /1D0/
      DATA IDAT /0/, DDAT /3D0/, NAME /'tol'/
      IP = IPCREATE(2, XL, XU, 1, GB, GB, 2, 2, 1,
     &              EVF, EVG, EVGRAD, EVJAC, EVHESS)
      IF (IP .EQ. 0) STOP 1
      IF (IPADDINTOPTION(IP, 'print_level', 0) .NE. 0) STOP 2
      IF (IPADDSTROPTION(IP, 'sb', 'yes  ') .NE. 0) STOP 3
      IF (IPADDNUMOPTION(IP, NAME, 1D-10) .NE. 0) STOP 4
      IF (IPOPENOUTPUTFILE(IP, 'client.log ', 5) .NE. 0) STOP 5
      CALL CURRENT(0)
      CALL IPSETCALLBACK(IP, WATCH)
      ISTAT = IPSOLVE(IP, X, G, F, Y, ZL, ZU, IDAT, DDAT)
      IF (ISTAT .NE. IP_USER_REQUESTED_STOP) STOP 6
      CALL IPUNSETCALLBACK(IP)
      ISTAT = IPSOLVE(IP, X, G, F, Y, ZL, ZU, IDAT, DDAT)
      IF (ISTAT .NE. IP_SOLVE_SUCCEEDED .OR. IDAT(1) .NE. 1) STOP 7
      CALL IPFREE(IP)
      IF (IP .NE. 0) STOP 8
      WRITE (*, '(7F8.4)') F, X(1), ABS(X(2)), G, Y, ZL
      END

      SUBROUTINE EVF(N, X, NEWX, F, IDAT, DDAT, IERR)
      DOUBLE PRECISION X(N), F, DDAT(*)
      DIMENSION IDAT(*)
      F = (X(1) - DDAT(1))**2 + (X(2) - 1)**2
      IERR = 0
      END

      SUBROUTINE EVGRAD(N, X, NEWX, GRAD, IDAT, DDAT, IERR)
      DOUBLE PRECISION X(N), GRAD(N), DDAT(*)
      DIMENSION IDAT(*)
      GRAD(1) = 2 * (X(1) - DDAT(1))
      GRAD(2) = 2 * (X(2) - 1)
      IERR = 0
      END

      SUBROUTINE EVG(N, X, NEWX, M, G, IDAT, DDAT, IERR)
      DOUBLE PRECISION X(N), G(M), DDAT(*)
      DIMENSION IDAT(*)
      G(1) = X(1) + X(2)
      IERR = 0
      END

      SUBROUTINE EVJAC(ITASK, N, X, NEWX, M, NZ, IROW, JCOL, V,
     &                 IDAT, DDAT, IERR)
      DOUBLE PRECISION X(*), V(*), DDAT(*)
      DIMENSION IROW(*), JCOL(*), IDAT(*)
      DO 10 K = 1, NZ
        IF (ITASK .EQ. 0) IROW(K) = 1
        IF (ITASK .EQ. 0) JCOL(K) = K
        IF (ITASK .EQ. 1) V(K) = 1
   10 CONTINUE
      IERR = 0
      END

      SUBROUTINE EVHESS(ITASK, N, X, NEWX, FACT, M, Y, NEWY, NZ,
     &                  IROW, JCOL, V, IDAT, DDAT, IERR)
      DOUBLE PRECISION X(*), FACT, Y(*), V(*), DDAT(*)
      DIMENSION IROW(*), JCOL(*), IDAT(*)
      DO 10 K = 1, NZ
        IF (ITASK .EQ. 0) IROW(K) = K
        IF (ITASK .EQ. 0) JCOL(K) = K
        IF (ITASK .EQ. 1) V(K) = 2 * FACT
   10 CONTINUE
      IERR = 0
      END

      SUBROUTINE WATCH(MODE, ITER, F, PR, DU, BARR, DNORM, REG, ADU,
     &                 APR, LS, IDAT, DDAT, ISTOP)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION IDAT(*), DDAT(*)
      IF (ITER .NE. 0 .OR. ABS(F - 20) .GT. 1D-9) STOP 9
      CALL CURRENT(1)
      IDAT(1) = IDAT(1) + 1
      ISTOP = 1
      END
