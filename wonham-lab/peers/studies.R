# studies.R cav FILE | speed FILE: saves a package's data. studies.R fit: msm on cav with dage.
args <- commandArgs(TRUE)
if (args[1] == "cav") {
  write.csv(msm::cav, args[2], row.names = FALSE)
} else if (args[1] == "speed") {
  data(speed, package = "depmixS4")
  speed$series <- rep(1:3, attr(speed, "ntimes"))
  write.csv(speed, args[2], row.names = FALSE)
} else {
  rates <- rbind(c(0, 0.25, 0, 0.25), c(0.166, 0, 0.166, 0.166), c(0, 0.25, 0, 0.25), c(0, 0, 0, 0))
  control <- if (args[2] == "tight") list(reltol = 1e-12, maxit = 10000, fnscale = 4000) else list()
  fit <- msm::msm(state ~ years, subject = PTNUM, data = msm::cav, qmatrix = rates, deathexact = 4,
                  covariates = ~dage, control = control)
  cat(sprintf("%.4f", fit$minus2loglik))
}
