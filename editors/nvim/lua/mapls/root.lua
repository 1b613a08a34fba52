local M = {}

---Reports whether `project` is an app of the umbrella `outer`, or one of its dependencies.
---@param outer string
---@param project string
---@return boolean
local function owns(outer, project)
  local parent = vim.fs.dirname(project)
  if parent == vim.fs.joinpath(outer, "deps") then
    return true
  end
  local readable, lines = pcall(vim.fn.readfile, vim.fs.joinpath(outer, "mix.exs"))
  local apps = readable and table.concat(lines, "\n"):match('apps_path:%s*"([^"]+)"')
  return apps and parent == vim.fs.normalize(vim.fs.joinpath(outer, apps)) or false
end

---Returns the folder whose server handles a file: its Mix project or umbrella, else its
---git work tree. A loose file has none, lest a whole home folder be indexed.
---@param file string
---@return string?
function M.find(file)
  local root
  for folder in vim.fs.parents(file) do
    if vim.uv.fs_stat(vim.fs.joinpath(folder, "mix.exs")) and (not root or owns(folder, root)) then
      root = folder
    end
  end
  return root or vim.fs.root(file, ".git")
end

return M
