-- Nested answers, in a buffer of their own: an object, a slice, the recordings.
local list = require('java-trace.list')
local server = require('java-trace.server')

local M = {}

local HELP = '<CR> go   <Tab> open or close   w who wrote it   q quit'

--- The `buffer`, the `view` in it, the item on each line in `rows`, and `ask`, which shows a further view.
local tree = {}

local function render()
  local view = tree.view
  local lines = { view.title .. (view.basis and '  (' .. view.basis .. ')' or ''), HELP }
  tree.rows = {}
  local function add(items, indent)
    for _, item in ipairs(items) do
      local is_open = item.children and not item.closed
      local mark = is_open and '- ' or (item.children or item.open) and '+ ' or '  '
      table.insert(lines, indent .. mark .. (item.place and item.place .. '  ' or '') .. item.summary)
      tree.rows[#lines] = item
      if is_open then
        add(item.children, indent .. '  ')
      end
    end
  end
  add(view.items, '')
  vim.list_extend(lines, view.notes)
  vim.bo[tree.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(tree.buffer, 0, -1, false, lines)
  vim.bo[tree.buffer].modifiable = false
end

local function leave()
  vim.cmd(vim.fn.winnr('$') > 1 and 'wincmd p' or 'aboveleft new')
end

local function toggle(item)
  if not item.open then
    item.closed = not item.closed
    return render()
  end
  server.request('trace/view', item.open, function(view)
    item.children, item.open, item.closed = view.items, nil, false
    render()
  end)
end

local function why(item)
  if not item.why then
    return server.say('there is nothing to ask about this line.')
  end
  leave()
  tree.ask(item.why)
end

local function go(item)
  if item.load then
    server.request('trace/load', { file = item.load }, function(status)
      server.say(status.label)
    end)
  elseif item.location then
    leave()
    list.go_to(item)
  elseif item.children or item.open then
    toggle(item)
  else
    why(item)
  end
end

local function create()
  local buffer = vim.api.nvim_create_buf(false, true)
  for key, action in pairs({ ['<CR>'] = go, ['<Tab>'] = toggle, w = why }) do
    vim.keymap.set('n', key, function()
      local item = tree.rows[vim.fn.line('.')]
      return item and action(item)
    end, { buffer = buffer, nowait = true })
  end
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, nowait = true })
  vim.api.nvim_buf_set_name(buffer, 'java-trace://results')
  vim.bo[buffer].filetype = 'javatrace'
  return buffer
end

function M.show(view, ask)
  if not (tree.buffer and vim.api.nvim_buf_is_valid(tree.buffer)) then
    tree.buffer = create()
  end
  tree.view, tree.ask = view, ask
  render()
  if vim.fn.win_gotoid(vim.fn.bufwinid(tree.buffer)) == 0 then
    vim.cmd('botright sbuffer ' .. tree.buffer)
    vim.cmd('resize 12 | setlocal nowrap nonumber norelativenumber cursorline')
  end
  vim.api.nvim_win_set_cursor(0, { math.min(3, vim.fn.line('$')), 0 })
end

return M
