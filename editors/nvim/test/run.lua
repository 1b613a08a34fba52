-- Usage: nvim --clean -l run.lua BINARY [PLUGIN_FOLDER]
local here = vim.fn.fnamemodify(arg[0], ":p:h")
package.path = here .. "/?.lua;" .. package.path
local deprecations = require("deprecations")
deprecations.watch()
local Editor = require("editor")

local binary_folder = vim.fn.fnamemodify(assert(arg[1], "usage: run.lua BINARY [PLUGIN_FOLDER]"), ":p:h")
local plugin = arg[2] and vim.uv.fs_realpath(arg[2]) or vim.fs.dirname(here)

---@param case mapls.test.Case
---@return boolean passed
---@return string? problem
local function run(case)
  local scratch = vim.fn.tempname() .. " é"
  local project = scratch .. "/shop"
  vim.fn.mkdir(scratch, "p")
  assert(vim.system({ "cp", "-R", here .. "/../../testdata/shop", project }):wait().code == 0)
  for name, text in pairs(case.files or {}) do
    local file = vim.fs.normalize(project .. "/" .. name)
    vim.fn.mkdir(vim.fs.dirname(file), "p")
    vim.fn.writefile(vim.split(text, "\n"), file)
  end
  local env = { PATH = binary_folder .. ":" .. vim.env.PATH, XDG_STATE_HOME = scratch }
  local editor = Editor.start(plugin, project, env, case.init)
  local passed, problem = pcall(function()
    case.run(editor)
    local uses = vim.list_extend(editor:take_deprecations(), deprecations.take())
    assert(#uses == 0, table.concat(uses, "\n"))
  end)
  editor:quit()
  return passed, problem
end

local passed, failed = 0, 0
io.write(("Neovim %s\n"):format(tostring(vim.version())))
for _, case in ipairs(require("cases")) do
  if vim.fn.has("nvim-" .. (case.since or "0.10")) == 1 then
    local ok, problem = run(case)
    if ok then
      passed = passed + 1
      io.write("ok    ", case.name, "\n")
    else
      failed = failed + 1
      io.write("FAIL  ", case.name, "\n      ", problem, "\n")
    end
  end
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
os.exit(failed == 0 and 0 or 1)
