"""From a procedure file to a Procedure, with a module for each part of the file."""
