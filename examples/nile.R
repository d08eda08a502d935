# Finds the change in the Nile's flow from R: RETICULATE_PYTHON=venv/bin/python Rscript nile.R
wonham <- reticulate::import("wonham")

flow <- data.frame(year = as.numeric(time(Nile)), volume = as.numeric(Nile))
fit <- wonham$fit(flow, states = 2, time = "year", value = "volume")
print(fit$estimates)

stays <- fit$model$decode(flow, time = "year", value = "volume", dwells = TRUE)
cat("The flow fell from", round(stays$value[1]), "to", round(stays$value[2]), "in", stays$start[2], "\n")
