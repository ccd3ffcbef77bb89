// All eight figures and both tables, in one page, of S. Jadach, W. Płaczek, M. Skrzypek, B. F. L. Ward and Z. Wąs,
// "Electric Charge Screening Effect in Single-W Production with the KoralW Monte Carlo", CERN-TH/2002-195.
// Each of these scripts also runs alone.
#load "mhamha.csx"
#load "photon-gaps.csx"
#load "energy-loss.csx"
#load "table1.csx"
#load "table2.csx"
