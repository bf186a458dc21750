"""From the rows of all options to the checked study of one."""
