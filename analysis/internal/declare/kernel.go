package declare

import (
	"strings"

	"mapls/analysis/internal/names"
)

// Each word is a name and the digits of its arities. A star means any arity.
const (
	kernelFunctions = `abs/1 apply/23 binary_part/3 binary_slice/23 bit_size/1 byte_size/1 ceil/1 div/2 elem/2
		exit/1 floor/1 function_exported?/3 get_and_update_in/3 get_in/2 hd/1 inspect/12 is_atom/1 is_binary/1
		is_bitstring/1 is_boolean/1 is_float/1 is_function/12 is_integer/1 is_list/1 is_map/1 is_map_key/2
		is_number/1 is_pid/1 is_port/1 is_reference/1 is_tuple/1 length/1 macro_exported?/3 make_ref/0 map_size/1
		max/2 min/2 node/01 not/1 pop_in/2 put_elem/3 put_in/3 rem/2 round/1 self/0 send/2 spawn/13 spawn_link/13
		spawn_monitor/13 struct/12 struct!/12 throw/1 tl/1 to_timeout/1 trunc/1 tuple_size/1 update_in/3
		+/12 -/12 */2 //2 **/2 ++/2 --/2 ==/2 !=/2 ===/2 !==/2 </2 <=/2 >/2 >=/2 =~/2`
	// The arguments of these macros are evaluated as a function's are.
	kernelEagerMacros = `is_exception/12 is_nil/1 is_non_struct_map/1 is_struct/12 raise/12 reraise/23 tap/2 then/2
		to_charlist/1 to_string/1 <>/2 !/1 in/2 ../02 ..///3`
	kernelMacros = `alias!/1 binding/01 dbg/012 def/12 defdelegate/2 defexception/1 defguard/1 defguardp/1 defimpl/123
		defmacro/12 defmacrop/12 defmodule/2 defoverridable/1 defp/12 defprotocol/2 defstruct/1 destructure/2
		get_and_update_in/2 get_in/1 if/2 match?/2 pop_in/1 put_in/2 unless/2 update_in/2 use/12 var!/12
		sigil_C/2 sigil_D/2 sigil_N/2 sigil_R/2 sigil_S/2 sigil_T/2 sigil_U/2 sigil_W/2 sigil_c/2 sigil_r/2
		sigil_s/2 sigil_w/2 and/2 or/2 &&/2 ||/2 |>/2`
	specialForms = `alias/12 case/2 cond/1 for/* import/12 quote/12 receive/1 require/12 super/* try/1 unquote/1
		unquote_splicing/1 with/* __MODULE__/0 __DIR__/0 __ENV__/0 __CALLER__/0 __STACKTRACE__/0`
)

// Builtin says what Kernel has under a name and an arity.
type Builtin uint8

// The kinds of thing that Kernel has.
const (
	NotBuiltin      Builtin = iota
	BuiltinFunction         // also a macro that evaluates its arguments as a function does
	BuiltinMacro
	SpecialForm // no definition or import can shadow it
)

// builtinArities is the number of arities told apart. Higher ones share the last.
const builtinArities = 5

var builtins = func() map[names.Name][builtinArities]Builtin {
	table := map[names.Name][builtinArities]Builtin{}
	add := func(kind Builtin, words string) {
		for word := range strings.FieldsSeq(words) {
			slash := strings.LastIndexByte(word, '/')
			name, arities := names.Of(word[:slash]), word[slash+1:]
			entry := table[name]
			for arity := range entry {
				if arities == "*" || strings.ContainsRune(arities, rune('0'+arity)) {
					entry[arity] = kind
				}
			}
			table[name] = entry
		}
	}
	add(BuiltinFunction, kernelFunctions+" "+kernelEagerMacros)
	add(BuiltinMacro, kernelMacros)
	add(SpecialForm, specialForms)
	return table
}()

// Kernel says what every module has in scope under a name and an arity.
func Kernel(name names.Name, arity int) Builtin {
	return builtins[name][min(max(arity, 0), builtinArities-1)]
}
