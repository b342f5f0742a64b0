-- Starts the language server and talks to it, on Neovim 0.7 and later.
local M = { NAME = 'java_trace', options = { cmd = { 'java-trace', '--stdio' } }, status = '' }

local ROOT_MARKERS = {
  { 'settings.gradle', 'settings.gradle.kts', 'mvnw', '.git' },
  { 'pom.xml', 'build.gradle', 'build.gradle.kts', '.java-trace' },
}
local CANCELLED = -32800

function M.say(message, level)
  vim.notify('java-trace: ' .. message, level or vim.log.levels.INFO)
end

local has_complained = false

--- Says so once if the server is missing.
function M.is_installed()
  local command = M.options.cmd[1]
  if vim.fn.executable(command) == 1 then
    return true
  end
  if not has_complained then
    has_complained = true
    M.say(command .. ' was not found. Install it, or give `cmd` to setup().', vim.log.levels.ERROR)
  end
  return false
end

--- The nearest build or repository above the buffer, else the folder that its package starts in.
function M.root_of(buffer)
  local start = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':p:h')
  local folder, nearest = start, nil
  repeat
    for rank, markers in ipairs(ROOT_MARKERS) do
      for _, marker in ipairs(markers) do
        if (vim.uv or vim.loop).fs_stat(folder .. '/' .. marker) then
          if rank == 1 then
            return folder
          end
          nearest = folder
        end
      end
    end
    local child = folder
    folder = vim.fn.fnamemodify(folder, ':h')
  until folder == child
  for _, line in ipairs(nearest and {} or vim.api.nvim_buf_get_lines(buffer, 0, 200, false)) do
    local package = line:match('^%s*package%s+([^%s;]+)')
    local suffix = package and '/' .. package:gsub('%.', '/')
    if suffix and start:sub(-#suffix) == suffix then
      return start:sub(1, -#suffix - 1)
    end
  end
  return nearest or start
end

local function append_output(text)
  if not (M.output and vim.api.nvim_buf_is_loaded(M.output)) then
    M.output = vim.api.nvim_create_buf(false, true)
  end
  local last = vim.api.nvim_buf_get_lines(M.output, -2, -1, false)[1]
  vim.api.nvim_buf_set_lines(M.output, -2, -1, false, vim.split(last .. text:gsub('\r', ''), '\n', { plain = true }))
end

local function show_lenses(_, buffer)
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    vim.api.nvim_buf_call(buffer, function()
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end)
  end
  local group = vim.api.nvim_create_augroup('java-trace-lenses-' .. buffer, {})
  vim.api.nvim_create_autocmd({ 'BufEnter', 'InsertLeave', 'BufWritePost' }, { group = group, buffer = buffer, callback = refresh })
  vim.schedule(refresh)
end

--- Plugins can fill `settings` from a project's files, so only setup() may name a model.
local function without_model(settings)
  if settings and type(settings.javaTrace) == 'table' then
    settings.javaTrace.llm = nil
  end
end

function M.config()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.experimental = { javaTrace = { commands = true } }
  return {
    name = M.NAME,
    cmd = M.options.cmd,
    capabilities = capabilities,
    init_options = M.options.settings,
    before_init = function(_, config)
      without_model(config.settings)
    end,
    on_attach = show_lenses,
    on_exit = vim.schedule_wrap(function(code, signal)
      M.status = ''
      if code ~= 0 or (signal ~= 0 and signal ~= 15) then
        M.say('the server stopped unexpectedly. Run :edit to start it again.', vim.log.levels.ERROR)
      end
    end),
    handlers = {
      ['workspace/configuration'] = function(err, params, context, ...)
        local client = vim.lsp.get_client_by_id(context.client_id)
        without_model(client.settings or client.config.settings)
        return vim.lsp.handlers['workspace/configuration'](err, params, context, ...)
      end,
      ['trace/statusChanged'] = function(_, status)
        M.status = status.label
        vim.cmd('redrawstatus')
      end,
      ['trace/output'] = function(_, output)
        append_output(output.text)
      end,
    },
  }
end

function M.clients()
  return vim.tbl_filter(function(client)
    return client.name == M.NAME
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

--- Before 0.11 nothing starts a server for a buffer by itself.
function M.attach(buffer)
  if vim.bo[buffer].buftype ~= '' then
    return
  end
  local config = vim.tbl_extend('force', M.config(), { root_dir = M.root_of(buffer) })
  M.started = M.started or {}
  if not vim.lsp.get_client_by_id(M.started[config.root_dir] or -1) then
    M.started[config.root_dir] = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(buffer, M.started[config.root_dir])
end

--- The current buffer's server; in a list or a tree, the one that was used last.
local function current()
  for _, client in ipairs(M.clients()) do
    if vim.lsp.buf_is_attached(0, client.id) then
      M.last = client.id
    end
  end
  return vim.lsp.get_client_by_id(M.last or -1)
end

local function invoke(client, name, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

function M.request(method, params, on_result)
  local client = current()
  if not client then
    return M.say('no server is running for this buffer. See :checkhealth java-trace.', vim.log.levels.WARN)
  end
  local _, id = invoke(client, 'request', method, next(params) and params or vim.empty_dict(), function(err, result)
    if not err then
      on_result(result)
    elseif err.code ~= CANCELLED then
      M.say(err.message, vim.log.levels.ERROR)
    end
  end)
  M.cancel = function()
    invoke(client, 'cancel_request', id)
  end
end

function M.notify(method, params)
  local client = current()
  return client and invoke(client, 'notify', method, params)
end

return M
