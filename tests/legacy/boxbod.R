# R's minpack.lm, with libweir_legacy preloaded, finds NIST's certified values for BoxBOD.
library(minpack.lm)
stopifnot(any(grepl("libweir_legacy", readLines("/proc/self/maps"))))
days <- c(1, 2, 3, 5, 7, 10)
demand <- c(109, 149, 149, 191, 213, 224)
residuals <- function(b) b[1] * (1 - exp(-b[2] * days)) - demand
jacobian <- function(b) cbind(1 - exp(-b[2] * days), b[1] * days * exp(-b[2] * days))
certified <- cbind(c(213.80940889, 0.54723748542), c(12.354515176, 0.10455993237))
for (slopes in list(NULL, jacobian)) {
  fit <- nls.lm(c(100, 0.75), fn = residuals, jac = slopes)
  stopifnot(fit$info == 1, abs(coef(summary(fit))[, 1:2] / certified - 1) < 1e-5)
}
