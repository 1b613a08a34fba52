if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'mapls.indent'.of_line(v:lnum)"
-- A space or a colon shows what a word is: `ending` ends nothing, and `else:` is a keyword.
vim.bo.indentkeys = "!^F,o,O,0),0],0},<>>,0|,0=end,0=else,0=rescue,0=catch,0=after,<Space>,<:>"

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
