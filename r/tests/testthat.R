library(testthat)
library(dynglg)

test_check("dynglg")
