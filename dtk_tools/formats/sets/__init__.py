"""The readers of listed sets. sets2dtk(1) defines their formats."""
