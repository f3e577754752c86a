"""Reading an answer in the forms that students type. It arrives as plain data, and is never run."""
