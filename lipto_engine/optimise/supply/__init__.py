"""Planning where supply is limited: by finite fibres, or by the lightpaths that are installed."""
