"""The unattended station: plans passes, observes them, keeps the results and shows them."""
