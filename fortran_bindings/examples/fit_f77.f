C     A least-squares fit in Fortran 77, from values alone:
C
C       volume = B1 (1 - EXP(-B2 pressure))
C
C     The data are Misra1a of NIST's Statistical Reference Datasets
C     (D. Misra, 1978). They reach RES through RUSER.
      PROGRAM FIT
      INCLUDE 'weir.inc'
      INTEGER NPAR, NOBS
      PARAMETER (NPAR = 2, NOBS = 14)
      INTEGER*8 H
      INTEGER ISTAT, IDUMMY(1), J
      DOUBLE PRECISION B(NPAR), ERRORS(NPAR), OBS(2, NOBS)
      CHARACTER*200 TEXT
      EXTERNAL RES, WEIRNONE
      DATA B /500D0, 1D-4/
      DATA OBS /77.6D0, 10.07D0, 114.9D0, 14.73D0, 141.1D0, 17.94D0,
     &  190.8D0, 23.93D0, 239.9D0, 29.61D0, 289.0D0, 35.18D0,
     &  332.8D0, 40.02D0, 378.4D0, 44.82D0, 434.8D0, 50.76D0,
     &  477.3D0, 55.05D0, 536.8D0, 61.01D0, 593.1D0, 66.40D0,
     &  689.1D0, 75.47D0, 760.0D0, 81.78D0/

      CALL WEIRCREATE(H, NPAR, 0, ISTAT)
      IF (ISTAT .EQ. WEIR_OK) CALL WEIRSETRESIDUALS(H, NOBS, RES,
     &    WEIRNONE, WEIR_DENSE, IDUMMY, IDUMMY, ISTAT)
      IF (ISTAT .EQ. WEIR_OK) CALL WEIRSOLVE(H, B, IDUMMY, OBS, ISTAT)
      IF (ISTAT .EQ. WEIR_OK .OR. ISTAT .EQ. WEIR_ACCEPTABLE .OR.
     &    ISTAT .EQ. WEIR_NOISE_LIMITED)
     &    CALL WEIRGETARRAY(H, 'standard_errors', NPAR, ERRORS, ISTAT)
      IF (ISTAT .NE. WEIR_OK) THEN
        CALL WEIRLASTERROR(H, TEXT)
        WRITE (*, '(A)') TEXT
        STOP 1
      END IF
      WRITE (*, 10) (J, B(J), ERRORS(J), J = 1, NPAR)
   10 FORMAT ('B', I1, ' =', 1PE12.5, ' +-', 1PE10.3)
      CALL WEIRFREE(H, ISTAT)
      END

      SUBROUTINE RES(N, B, NEWX, M, R, IUSER, OBS, IFAIL)
      INTEGER N, M, IUSER(*), IFAIL, I
      LOGICAL NEWX
      DOUBLE PRECISION B(N), R(M), OBS(2, M)
      DO 10 I = 1, M
        R(I) = B(1) * (1 - EXP(-B(2) * OBS(1, I))) - OBS(2, I)
   10 CONTINUE
      END
