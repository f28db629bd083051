C     A program for SLSQP, which moves by linking -lweir_legacy. It finds
C     the point of the unit disc that is nearest to (3, 4).
      PROGRAM DISC
      INTEGER LW, LJW
      PARAMETER (LW = 200, LJW = 10)
      INTEGER ITER, MODE, JW(LJW)
      DOUBLE PRECISION X(2), XL(2), XU(2), F, C(1), G(3), A(1, 3), ACC,
     &                 W(LW)
      DATA X /2*0D0/, XL /2*-9D0/, XU /2*9D0/, ACC /1D-8/, ITER /100/

      MODE = 0
   10 IF (MODE .NE. -1) THEN
        F = (X(1) - 3)**2 + (X(2) - 4)**2
        C(1) = 1 - X(1)**2 - X(2)**2
      END IF
      IF (MODE .NE. 1) THEN
        G(1) = 2 * (X(1) - 3)
        G(2) = 2 * (X(2) - 4)
        A(1, 1) = -2 * X(1)
        A(1, 2) = -2 * X(2)
      END IF
      CALL SLSQP(1, 0, 1, 2, X, XL, XU, F, C, G, A, ACC, ITER, MODE,
     &           W, LW, JW, LJW)
      IF (ABS(MODE) .EQ. 1) GO TO 10
      IF (MODE .NE. 0) STOP 1
      WRITE (*, '(A, 2F7.4, A, F7.4)') 'x =', X, ', multiplier', W(8)
      END
