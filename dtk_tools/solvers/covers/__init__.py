"""Max-k-cover over solutions as sets: recombining, prices, and branch and bound."""
