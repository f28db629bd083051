C     The routines of a program for NPSOL, behind Weir's one routine. It
C     finds the point of the unit disc that is nearest to (3, 4).
      PROGRAM DISC
      INCLUDE 'weir.inc'
      INTEGER*8 H
      INTEGER ISTAT, N, NCNLN, LDJ, IUSER(2)
      PARAMETER (N = 2, NCNLN = 1, LDJ = 5)
      DOUBLE PRECISION X(N), BL(N + NCNLN), BU(N + NCNLN), NONE(1)
      EXTERNAL FUNCS
      DATA X /2*0D0/, BL /3*-1D20/, BU /2*1D20, 1D0/, IUSER /LDJ, 1/

      CALL WEIRCREATE(H, N, NCNLN, ISTAT)
      CALL WEIRSETVARIABLEBOUNDS(H, BL, BU, ISTAT)
      CALL WEIRSETCONSTRAINTBOUNDS(H, BL(N + 1), BU(N + 1), ISTAT)
      CALL WEIRSETOPTIONINT(H, 'leading_dimension', LDJ, ISTAT)
      CALL WEIRSETFUNCTIONS(H, WEIR_OBJECTIVE + WEIR_CONSTRAINTS +
     &  WEIR_GRADIENT + WEIR_JACOBIAN, 0, FUNCS, ISTAT)
      CALL WEIRSOLVE(H, X, IUSER, NONE, ISTAT)
      IF (ISTAT .NE. WEIR_OK) STOP 1
      WRITE (*, '(A, 2F7.4)') 'x =', X
      CALL WEIRFREE(H, ISTAT)
      END

C     IUSER holds LDJ and NSTATE. NPSOL's MODE is 0 for the values and 1
C     for the derivatives, and comes back negative on a failure.
      SUBROUTINE FUNCS(MODE, NPTS, N, X, M, F, C, G, A, IUSER, RUSER,
     &                 IFAIL)
      INCLUDE 'weir.inc'
      INTEGER MODE, NPTS, N, M, IUSER(2), IFAIL, NPMODE, NEEDC(1)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(*), RUSER(*)
      DATA NEEDC /1/
      NPMODE = 0
      IF (MODE .GE. WEIR_GRADIENT) NPMODE = 1
      CALL FUNCON(NPMODE, M, N, IUSER(1), NEEDC, X, C, A, IUSER(2))
      IF (NPMODE .GE. 0) CALL FUNOBJ(NPMODE, N, X, F, G, IUSER(2))
      IUSER(2) = 0
      IFAIL = MIN(NPMODE, 0)
      END

      SUBROUTINE FUNOBJ(MODE, N, X, F, G, NSTATE)
      INTEGER MODE, N, NSTATE
      DOUBLE PRECISION X(N), F, G(N)
      IF (MODE .NE. 1) F = (X(1) - 3)**2 + (X(2) - 4)**2
      IF (MODE .EQ. 0) RETURN
      G(1) = 2 * (X(1) - 3)
      G(2) = 2 * (X(2) - 4)
      END

      SUBROUTINE FUNCON(MODE, NCNLN, N, LDJ, NEEDC, X, C, CJAC, NSTATE)
      INTEGER MODE, NCNLN, N, LDJ, NEEDC(*), NSTATE
      DOUBLE PRECISION X(N), C(NCNLN), CJAC(LDJ, N)
      IF (MODE .NE. 1) C(1) = X(1)**2 + X(2)**2
      IF (MODE .EQ. 0) RETURN
      CJAC(1, 1) = 2 * X(1)
      CJAC(1, 2) = 2 * X(2)
      END
