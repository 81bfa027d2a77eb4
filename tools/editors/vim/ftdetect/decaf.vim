" Not ':setfiletype': Vim has its own guesses for .mc and .sc.
autocmd BufNewFile,BufRead *.dcf,*.decaf,*.L,*.mc,*.sc,*.spl set filetype=decaf
