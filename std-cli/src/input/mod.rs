//! Files in: jobs, cut lists and plans.
