# studies.R cav FILE | speed FILE: saves a package's data. studies.R fit: msm on cav with dage.
args <- commandArgs(TRUE)
if (args[1] == "cav") {
  write.csv(msm::cav, args[2], row.names = FALSE)
} else if (args[1] == "speed") {
  data(speed, package = "depmixS4")
  speed$series <- rep(1:3, c(168, 134, 137)) # the lengths that ?speed gives
  write.csv(speed, args[2], row.names = FALSE)
} else {
  rates <- rbind(c(0, 0.25, 0, 0.25), c(0.166, 0, 0.166, 0.166), c(0, 0.25, 0, 0.25), c(0, 0, 0, 0))
  # Without fnscale the likelihood overflows.
  control <- list(fnscale = 4000, maxit = 10000, reltol = if (args[2] == "tight") 1e-12 else 1e-8)
  fit <- msm::msm(state ~ years, subject = PTNUM, data = msm::cav, qmatrix = rates, deathexact = 4,
                  covariates = ~dage, control = control)
  cat(sprintf("%.4f", fit$minus2loglik))
}
