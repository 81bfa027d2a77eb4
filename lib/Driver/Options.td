// The options. --help prints those with a help text, in the order of the groups.

include "llvm/Option/OptParser.td"

def Actions : OptionGroup<"1">, HelpText<"What to do (default: build a.out)">;
def Code : OptionGroup<"2">, HelpText<"Code">;
def Messages : OptionGroup<"3">, HelpText<"Diagnostics">;
def Machines : OptionGroup<"4">, HelpText<"Virtual machines">;
def Course : OptionGroup<"5">, HelpText<"MIT course mode">;
def About : OptionGroup<"6">, HelpText<"About">;

class Switch<string name, OptionGroup group, string help>
    : Flag<["--", "-"], name>, Group<group>, HelpText<help>;
class Short<string name, OptionGroup group, string help>
    : Flag<["-"], name>, Group<group>, HelpText<help>;
class Valued<string name, string value, OptionGroup group, string help>
    : JoinedOrSeparate<["-"], name>, MetaVarName<value>, Group<group>,
      HelpText<help>;

// Both --name=VALUE and --name VALUE.
multiclass Setting<string name, string value, OptionGroup group, string help,
                   list<string> prefixes = ["--", "-"]> {
  def NAME : Joined<prefixes, name # "=">, MetaVarName<value>, Group<group>,
             HelpText<help>;
  def NAME # _separate : Separate<prefixes, name>, Alias<!cast<Option>(NAME)>;
}

def run : Switch<"run", Actions, "run at once: by JIT, or a .Lm or .tpl file on its machine">;
def interpret : Switch<"interpret", Actions, "run on the reference interpreter">;
def strict : Switch<"strict", Actions, "with --interpret, stop where the handout leaves the result open">;
def check : Switch<"check", Actions, "report errors and warnings only">;
def : Flag<["-"], "fsyntax-only">, Alias<check>;
def fix : Switch<"fix", Actions, "make the edits that are certain, in place, and check again">;
defm emit : Setting<"emit", "KIND", Actions, "tokens ast irgen llvm bc asm obj exe cfg html lm tpl">;
def o : Valued<"o", "FILE", Actions, "where to write; .ll .bc .s .o .Lm .tpl .dot imply the kind">;
def : Separate<["--"], "output">, Alias<o>;
def : Joined<["--"], "output=">, Alias<o>;
def S : Short<"S", Actions, "write assembly">;
def c : Short<"c", Actions, "write an object file">;
def emit_llvm : Short<"emit-llvm", Actions, "with -S or -c, write LLVM IR instead">;

defm lang : Setting<"lang", "NAME", Code, "mit2025 mit2024 mit2019 mit sharif minic spl llvm (default: by the file)">;
def O : Joined<["-"], "O">, MetaVarName<"LEVEL">, Group<Code>,
        HelpText<"0 to 3 (default 2); checks stay on at every level">;
defm passes : Setting<"passes", "LIST", Code, "run exactly these passes, in the syntax of LLVM's opt">;
def march : Joined<["-"], "march=">, MetaVarName<"CPU">, Group<Code>,
            HelpText<"the processor, or 'native'">;
def mllvm : Separate<["-"], "mllvm">, MetaVarName<" OPTION">, Group<Code>,
            HelpText<"pass an option to LLVM">;
def g : Short<"g", Code, "add debug information for gdb">;
def I : Valued<"I", "DIR", Code, "look for #include files in DIR">;
def l : Valued<"l", "NAME", Code, "link a C library, for callouts">;
def L : Valued<"L", "DIR", Code, "look for C libraries in DIR">;

defm explain : Setting<"explain", "CODE", Messages, "explain an error or a warning, with an example">;
def remarks : Switch<"remarks", Messages, "say what became of each check and loop">;
def print_changed : Switch<"print-changed", Messages, "show what each pass does to the IR; with =NAME, to one function">;
def print_changed_in : Joined<["--", "-"], "print-changed=">;
def time_report : Short<"ftime-report", Messages, "show the time of each phase and pass">;
def W : Joined<["-"], "W">, MetaVarName<"NAME">, Group<Messages>,
        HelpText<"-Wall, -Werror, -WNAME or -Wno-NAME">;
def w : Short<"w", Messages, "show no warnings">;
defm diagnostics_format : Setting<"diagnostics-format", "FORM", Messages, "text or json">;
def color : Joined<["--", "-"], "color=">, MetaVarName<"WHEN">, Group<Messages>,
            HelpText<"auto, always or never">;
def : Flag<["--"], "color">, Alias<color>, AliasArgs<["always"]>;
def v : Short<"v", Messages, "show the commands that are run">;

def vm : Switch<"vm", Machines, "run a Sharif or SPL program on its machine">;
def trace : Switch<"trace", Machines, "show each instruction and the value it writes">;
def count : Switch<"count", Machines, "report the number of instructions executed">;

defm target : Setting<"target", "STAGE", Course, "scan, parse, inter, lowir or assembly", ["-", "--"]>;
def : Separate<["-"], "t">, Alias<target>;
defm opt : Setting<"opt", "LIST", Course, "all, or names of passes; -NAME drops one (also -O LIST)", ["-", "--"]>;
def debug : Flag<["-", "--"], "debug">, Group<Course>,
            HelpText<"print the tree on standard error">;
def : Flag<["-"], "d">, Alias<debug>;

def help : Switch<"help", About, "print this text">;
def : Flag<["-"], "h">, Alias<help>;
def version : Switch<"version", About, "print the version">;
def print_runtime : Switch<"print-runtime", About, "print the path of the runtime library">;
