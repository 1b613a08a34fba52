-- What a user can see. Each function runs inside the editor under test.
local M = {}

function M.diagnostics()
  return vim.tbl_map(function(report)
    local text = vim.api.nvim_buf_get_text(0, report.lnum, report.col, report.end_lnum, report.end_col, {})[1]
    return ("%d %s: %s"):format(report.lnum + 1, text:gsub("^:", ""), report.message:match("[^\n]*"))
  end, vim.diagnostic.get(0))
end

---The first line of code in the floating window.
function M.hover()
  local window = vim.b.lsp_floating_preview
  local lines = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true) or {}
  return vim.iter(lines):find(function(line)
    return line:find(" :: ")
  end)
end

function M.cursor()
  return ("%s:%d %s"):format(vim.fn.expand("%:."), vim.fn.line("."), vim.fn.expand("<cword>"))
end

function M.completions()
  local words = vim.tbl_map(function(item)
    return item.word .. " " .. item.kind
  end, vim.fn.complete_info({ "items" }).items)
  table.sort(words)
  return words
end

---The lines of every buffer that hold `word`.
function M.lines_with(word)
  local found = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    for number, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) do
      if line:find(word, 1, true) then
        table.insert(found, ("%s:%d"):format(vim.fs.basename(vim.api.nvim_buf_get_name(buffer)), number))
      end
    end
  end
  table.sort(found)
  return found
end

function M.roots()
  local roots = vim.tbl_map(function(client)
    return client.root_dir and vim.fs.basename(client.root_dir) or "(none)"
  end, vim.lsp.get_clients({ name = "mapls" }))
  table.sort(roots)
  return roots
end

function M.server_ids()
  return vim.tbl_map(function(client)
    return client.id
  end, vim.lsp.get_clients({ name = "mapls", bufnr = 0 }))
end

---The language and the kind of the topmost highlight at the start of each text.
function M.highlights(texts)
  vim.treesitter.get_parser(0):parse(true)
  return vim.tbl_map(function(text)
    vim.fn.cursor(1, 1)
    local position = vim.fn.searchpos("\\V" .. text, "cn")
    local captures = vim.treesitter.get_captures_at_pos(0, position[1] - 1, position[2] - 1)
    local top = captures[#captures]
    return top and top.lang .. " " .. top.capture:match("%a+") or "none"
  end, texts)
end

function M.buffer_has(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"):find(text, 1, true) ~= nil
end

function M.log_has(text)
  return table.concat(vim.fn.readfile(vim.lsp.log.get_filename()), "\n"):find(text, 1, true) ~= nil
end

function M.messages_have(text)
  return vim.fn.execute("messages"):find(text, 1, true) ~= nil
end

return M
