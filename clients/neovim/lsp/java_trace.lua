-- For vim.lsp.enable('java_trace'), on Neovim 0.11 and later.
local server = require('java-trace.server')

return vim.tbl_extend('force', server.config(), {
  filetypes = { 'java' },
  root_dir = function(buffer, on_root)
    on_root(server.root_of(buffer))
  end,
})
