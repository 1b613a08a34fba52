-- Read by Neovim 0.11 and later. What a user gives to vim.lsp.config("mapls", ...) overrides it.
return require("mapls.client").config()
