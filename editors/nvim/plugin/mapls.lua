if vim.g.loaded_mapls then
  return
end
vim.g.loaded_mapls = true

if vim.fn.has("nvim-0.10") == 0 then
  vim.notify("mapls needs Neovim 0.10 or later", vim.log.levels.WARN)
  return
end

vim.api.nvim_create_user_command("MaplsRestart", function()
  require("mapls.client").restart()
end, { desc = "Restart the mapls servers" })

require("mapls.highlight").enable()
require("mapls.client").enable()
