vim.filetype.add({ extension = { tidal = "tidal" } })
vim.lsp.config("tidal_synth", {
  cmd = { PROGRAM, "lsp" },
  filetypes = { "tidal" },
  on_attach = function(client, buffer)
    local function bind(keys, command)
      vim.keymap.set("n", keys, function()
        local block = { uri = vim.uri_from_bufnr(buffer), first = vim.fn.line(".") - 1 }
        client:exec_cmd({ command = "tidal-synth." .. command, arguments = { block } }, { bufnr = buffer })
      end, { buffer = buffer })
    end
    bind("<C-e>", "play")
    bind("<C-s>", "stop")
    bind("<C-h>", "hush")
  end,
})
vim.lsp.enable("tidal_synth")
