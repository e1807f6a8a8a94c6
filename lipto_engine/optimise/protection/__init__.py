"""Plans that survive failures, by rerouting traffic or by spare lightpaths."""
