" Colours MIT Decaf, Sharif Decaf, MiniC and SPL. The extension picks the words.
if exists('b:current_syntax')
  finish
endif

let s:extension = tolower(expand('%:e'))
syntax keyword decafType int void
syntax keyword decafConditional if else
syntax keyword decafBoolean true false
if s:extension ==# 'spl'
  syntax keyword decafConditional then
  syntax keyword decafRepeat while
  syntax keyword decafOperator and or
  syntax keyword decafStatement print
else
  syntax keyword decafRepeat for while
  syntax keyword decafStatement return break continue
  if s:extension ==# 'l'
    syntax keyword decafType boolean char float
    syntax keyword decafStatement readchar readfloat readint writechar writefloat writeint
    syntax match decafInclude '#include\>'
  elseif s:extension ==# 'mc' || s:extension ==# 'sc'
    syntax keyword decafType bool char uint func function Function
    syntax keyword decafBoolean True False
    syntax keyword decafStatement cin cout fin fout ifstream ofstream close fclose
  else
    syntax keyword decafType bool boolean long class const
    syntax keyword decafOperator callout len
    syntax keyword decafInclude import
  endif
endif

syntax match decafNumber '\<\(0x\x\+\|\d\+\)L\=\>'
syntax match decafNumber '\(\<\d\+\.\d*\|\.\d\+\)\([eE][-+]\=\d\+\)\='
syntax match decafSpecialChar '\\.' contained
syntax region decafString start='"' skip='\\.' end='"' oneline contains=decafSpecialChar
syntax match decafCharacter "'\(\\.\|[^\\']\)'" contains=decafSpecialChar
syntax match decafComment '//.*' contains=@Spell
syntax region decafComment start='/\*' end='\*/' contains=@Spell
syntax sync ccomment decafComment

for s:group in ['Type', 'Conditional', 'Repeat', 'Statement', 'Operator', 'Boolean', 'Include',
      \ 'Number', 'SpecialChar', 'String', 'Character', 'Comment']
  execute 'highlight default link decaf' . s:group s:group
endfor
let b:current_syntax = 'decaf'
