-- A second, headless Neovim that starts as a user's does and is driven by keys.

---@class mapls.test.Editor
---@field channel integer
local Editor = {}
Editor.__index = Editor

local patience_ms = 30000
local deprecations_file = vim.fn.fnamemodify(assert(package.searchpath("deprecations", package.path)), ":p")

---@param plugin string The plugin's folder.
---@param folder string The working folder.
---@param env table<string, string>
---@param init? string Lua that runs where init.lua would.
---@return mapls.test.Editor
function Editor.start(plugin, folder, env, init)
  local load = ("lua vim.opt.rtp:prepend(%q) %s"):format(plugin, init or "")
  local watch = ("lua Deprecations = dofile(%q) Deprecations.watch()"):format(deprecations_file)
  local command = { vim.v.progpath, "--clean", "-n", "--embed", "--headless", "--cmd", watch, "--cmd", load }
  return setmetatable({ channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = env }) }, Editor)
end

function Editor:quit()
  vim.rpcnotify(self.channel, "nvim_input", "<Esc>:qall!<CR>")
  if vim.fn.jobwait({ self.channel }, patience_ms)[1] == -1 then
    vim.fn.jobstop(self.channel)
  end
end

---Runs a function in the editor. It cannot use upvalues.
---@param action function
---@return any
function Editor:run(action, ...)
  local call = "return assert(loadstring((...)))(select(2, ...))"
  return vim.rpcrequest(self.channel, "nvim_exec_lua", call, { string.dump(action), ... })
end

---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

---Waits until `probe`, run in the editor, returns `expected`.
---@param expected any
---@param probe function
function Editor:expect(expected, probe, ...)
  local arguments, actual = { ... }, nil
  local deadline = vim.uv.hrtime() + patience_ms * 1e6
  while vim.uv.hrtime() < deadline do
    actual = self:run(probe, unpack(arguments))
    if vim.deep_equal(actual, expected) then
      return
    end
    vim.wait(20)
  end
  local messages = self:run(function()
    return vim.fn.execute("messages")
  end)
  error(("expected %s, got %s%s"):format(vim.inspect(expected), vim.inspect(actual), messages), 2)
end

---Returns the uses of deprecated functions in the editor, since the last call.
---@return string[]
function Editor:take_deprecations()
  return vim.rpcrequest(self.channel, "nvim_exec_lua", "return Deprecations.take()", {})
end

---Opens a file, and waits for its server.
---@param file string
function Editor:open(file)
  self:run(function(name)
    vim.cmd.edit(vim.fn.fnameescape(name))
  end, file)
  self:expect(1, function()
    return #vim.lsp.get_clients({ name = "mapls", bufnr = 0 })
  end)
end

return Editor
