"""The NSW offences application behind Tables 3 to 6."""
