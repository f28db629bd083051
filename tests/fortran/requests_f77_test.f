C     One routine and reverse communication from Fortran 77, with 4- or
C     8-byte integers. The point of the unit disc that is nearest to
C     (3, 4) is (0.6, 0.8).
      PROGRAM REQS
      IMPLICIT NONE
      INCLUDE 'weir.inc'
      INTEGER*8 H
      INTEGER S, MODE, NPTS, IFAIL, GIVES, IUSER(1)
      DOUBLE PRECISION X(2), Z(2), F(1), C(1), G(2), A(3, 2), NONE(1)
      CHARACTER*200 TEXT
      EXTERNAL FUNCS, WEIRNONE
      GIVES = WEIR_OBJECTIVE + WEIR_CONSTRAINTS + WEIR_GRADIENT +
     &        WEIR_JACOBIAN
      CALL WEIRCREATE(H, 2, 1, S)
      CALL WEIRSETCONSTRAINTBOUNDS(H, [-1D20], [1D0], S)
      CALL WEIRSETOPTIONINT(H, 'leading_dimension', 3, S)
      CALL WEIRSETFUNCTIONS(H, GIVES, 0, FUNCS, S)
      X = 0
      IUSER(1) = 0
      CALL WEIRSOLVE(H, X, IUSER, NONE, S)
      IF (S .NE. WEIR_OK) ERROR STOP 'solve by the routine'
      IF (ABS(X(1) - 0.6D0) + ABS(X(2) - 0.8D0) .GT. 1D-7)
     &  ERROR STOP 'solution by the routine'

      IUSER(1) = -7
      Z = 0
      CALL WEIRSOLVE(H, Z, IUSER, NONE, S)
      CALL WEIRLASTERROR(H, TEXT)
      IF (S .NE. WEIR_EVALUATION_FAILED) ERROR STOP 'failure'
      IF (INDEX(TEXT, 'set IFAIL = -7') .EQ. 0) ERROR STOP TEXT

      IUSER(1) = 0
      CALL WEIRSETFUNCTIONS(H, GIVES, 0, WEIRNONE, S)
      CALL WEIRSOLVE(H, Z, IUSER, NONE, S)
      CALL WEIRLASTERROR(H, TEXT)
      IF (INDEX(TEXT, 'only WEIRBEGIN can') .EQ. 0) ERROR STOP TEXT
      CALL WEIRBEGIN(H, Z, IUSER, NONE, S)
   10 CALL WEIRNEXT(H, MODE, NPTS, Z, S)
      IF (S .EQ. WEIR_REQUEST) THEN
        CALL FUNCS(MODE, NPTS, 2, Z, 1, F, C, G, A, IUSER, NONE, IFAIL)
        CALL WEIRANSWER(H, MODE, F, C, G, A, NONE, S)
        GO TO 10
      END IF
      IF (S .NE. WEIR_OK) ERROR STOP 'solve in reverse'
      IF (ANY(ABS(Z - X) .GT. 0)) ERROR STOP 'the same bits'
      CALL WEIRFREE(H, S)
      END

C     Gives the derivatives at every call, and says so.
      SUBROUTINE FUNCS(MODE, NPTS, N, X, M, F, C, G, A, IUSER, RUSER,
     &                 IFAIL)
      IMPLICIT NONE
      INCLUDE 'weir.inc'
      INTEGER MODE, NPTS, N, M, IUSER(*), IFAIL
      DOUBLE PRECISION X(N), F(1), C(M), G(N), A(3, N), RUSER(*)
      F(1) = (X(1) - 3)**2 + (X(2) - 4)**2
      C(1) = X(1)**2 + X(2)**2
      G = 2 * (X - [3, 4])
      A(1, :) = 2 * X
      A(2:, :) = 1D300
      MODE = WEIR_GRADIENT + WEIR_JACOBIAN
      IFAIL = IUSER(1)
      END
