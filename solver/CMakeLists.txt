localsmt_add_folders(.)
