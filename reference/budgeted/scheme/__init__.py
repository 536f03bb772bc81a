"""The paper: profit classes, exchange sets, RepSet and the EPTAS, beside the PTAS and FPT."""
