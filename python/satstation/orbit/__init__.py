"""Elements, look angles, Doppler, passes and link budgets."""
