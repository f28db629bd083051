C     The loop of a program for L-BFGS-B, with WEIRNEXT in place of
C     SETULB. It minimizes Rosenbrock's function with X(1) <= 0.5.
      PROGRAM VALLEY
      INCLUDE 'weir.inc'
      INTEGER*8 H
      INTEGER ISTAT, MODE, NPTS, BOTH, INONE(1)
      DOUBLE PRECISION X(2), XL(2), XU(2), F(1), G(2), NONE(1)
      PARAMETER (BOTH = WEIR_OBJECTIVE + WEIR_GRADIENT)
      EXTERNAL WEIRNONE
      DATA X /-1.2D0, 1D0/, XL /2*-1D20/, XU /0.5D0, 1D20/

      CALL WEIRCREATE(H, 2, 0, ISTAT)
      CALL WEIRSETVARIABLEBOUNDS(H, XL, XU, ISTAT)
      CALL WEIRSETFUNCTIONS(H, BOTH, 0, WEIRNONE, ISTAT)
      CALL WEIRBEGIN(H, X, INONE, NONE, ISTAT)
   10 CALL WEIRNEXT(H, MODE, NPTS, X, ISTAT)
      IF (ISTAT .EQ. WEIR_REQUEST) THEN
        F(1) = 100 * (X(2) - X(1)**2)**2 + (1 - X(1))**2
        G(1) = -400 * X(1) * (X(2) - X(1)**2) - 2 * (1 - X(1))
        G(2) = 200 * (X(2) - X(1)**2)
        CALL WEIRANSWER(H, BOTH, F, NONE, G, NONE, NONE, ISTAT)
        GO TO 10
      END IF
      IF (ISTAT .NE. WEIR_OK) STOP 1
      WRITE (*, '(A, 2F7.4)') 'x =', X
      CALL WEIRFREE(H, ISTAT)
      END
