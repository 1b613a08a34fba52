vim.filetype.add({ extension = { exm = "exm" } })
