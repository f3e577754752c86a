"""Fault trees in the Open-PSA Model Exchange Format. Its other models are refused."""

# What the format has no place for goes into <attributes>, which other programs pass over.
FORMAT = 1
FORMAT_ATTRIBUTE = "aerorel-format"
NAME_ATTRIBUTE = "aerorel-name"  # a name that is no identifier, with odd characters as in a URL
KIND_ATTRIBUTE = "aerorel-kind"  # inhibit, or common-cause
UNNAMED_ATTRIBUTE = "aerorel-unnamed"  # the gate's name was made up for the file
