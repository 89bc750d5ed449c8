"""Running a notebook with papermill, in a process of a build."""
