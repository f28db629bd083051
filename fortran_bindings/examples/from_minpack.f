C     A program for MINPACK, which moves by linking -lweir_legacy. It
C     fits A EXP(-B T) to values that start at 8 and halve in each step.
      PROGRAM DECAY
      INTEGER M, N, LWA
      PARAMETER (M = 4, N = 2, LWA = M * N + 5 * N + M)
      INTEGER INFO, IWA(N)
      DOUBLE PRECISION X(N), FVEC(M), WA(LWA)
      EXTERNAL FCN
      DATA X /2*1D0/

      CALL LMDIF1(FCN, M, N, X, FVEC, 1D-8, INFO, IWA, WA, LWA)
      IF (INFO .LT. 1 .OR. INFO .GT. 4) STOP 1
      WRITE (*, '(A, 2F7.4)') 'x =', X
      END

      SUBROUTINE FCN(M, N, X, FVEC, IFLAG)
      INTEGER M, N, IFLAG, I
      DOUBLE PRECISION X(N), FVEC(M)
      DO 10 I = 1, M
        FVEC(I) = X(1) * EXP(-X(2) * (I - 1)) - 8 * 0.5D0**(I - 1)
   10 CONTINUE
      END
