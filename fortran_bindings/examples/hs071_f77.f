C     Problem 71 of Hock and Schittkowski in Fortran 77:
C
C       minimize    X1 X4 (X1 + X2 + X3) + X3
C       subject to  X1 X2 X3 X4 >= 25,  sum of squares = 40,  1<=X<=5
C
C     Only the gradient is supplied. Weir takes finite differences for
C     the Jacobian, and approximates the Hessian.
      PROGRAM HS071
      INCLUDE 'weir.inc'
      INTEGER*8 H
      INTEGER ISTAT, IDUMMY(1), NEVAL
      DOUBLE PRECISION X(4), XL(4), XU(4), GL(2), GU(2), F, RDUMMY(1)
      COMMON /TALLY/ NEVAL
      EXTERNAL OBJ, GRAD, CON, WEIRNONE
      DATA X /1D0, 5D0, 5D0, 1D0/, XL /4*1D0/, XU /4*5D0/
      DATA GL /25D0, 40D0/, GU /1D20, 40D0/

      NEVAL = 0
      CALL WEIRCREATE(H, 4, 2, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSETVARIABLEBOUNDS(H, XL, XU, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSETCONSTRAINTBOUNDS(H, GL, GU, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSETOBJECTIVE(H, OBJ, GRAD, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSETCONSTRAINTS(H, CON, WEIRNONE, WEIR_DENSE, IDUMMY,
     &                        IDUMMY, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSETOPTIONINT(H, 'max_iter', 100, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRSOLVE(H, X, IDUMMY, RDUMMY, ISTAT)
      CALL CHECK(H, ISTAT)
      CALL WEIRGETOBJECTIVE(H, F)
      WRITE (*, 10) F, X, NEVAL
   10 FORMAT ('f = ', F8.5, ' at x = (', 3(F7.5, ', '), F7.5, ')' /
     &        I3, ' evaluations of f')
      CALL WEIRFREE(H, ISTAT)
      END

      SUBROUTINE CHECK(H, ISTAT)
      INCLUDE 'weir.inc'
      INTEGER*8 H
      INTEGER ISTAT
      CHARACTER*200 TEXT
      IF (ISTAT .EQ. WEIR_OK) RETURN
      CALL WEIRLASTERROR(H, TEXT)
      WRITE (*, '(A)') TEXT
      STOP 1
      END

C     IFAIL arrives as 0. Set it to 1 where X cannot be evaluated.
      SUBROUTINE OBJ(N, X, NEWX, F, IUSER, RUSER, IFAIL)
      INTEGER N, IUSER(*), IFAIL, NEVAL
      LOGICAL NEWX
      DOUBLE PRECISION X(N), F, RUSER(*)
      COMMON /TALLY/ NEVAL
      NEVAL = NEVAL + 1
      F = X(1) * X(4) * (X(1) + X(2) + X(3)) + X(3)
      END

      SUBROUTINE GRAD(N, X, NEWX, DF, IUSER, RUSER, IFAIL)
      INTEGER N, IUSER(*), IFAIL
      LOGICAL NEWX
      DOUBLE PRECISION X(N), DF(N), RUSER(*)
      DF(1) = X(4) * (2 * X(1) + X(2) + X(3))
      DF(2) = X(1) * X(4)
      DF(3) = X(1) * X(4) + 1
      DF(4) = X(1) * (X(1) + X(2) + X(3))
      END

      SUBROUTINE CON(N, X, NEWX, M, G, IUSER, RUSER, IFAIL)
      INTEGER N, M, IUSER(*), IFAIL
      LOGICAL NEWX
      DOUBLE PRECISION X(N), G(M), RUSER(*)
      G(1) = X(1) * X(2) * X(3) * X(4)
      G(2) = X(1)**2 + X(2)**2 + X(3)**2 + X(4)**2
      END
