package diagnose

import (
	"slices"

	"mapls/analysis/internal/report"
)

// row gives a severity to the faults that have one of its codes, all the facts of
// when, and none of unless. A row without codes takes any.
type row struct {
	codes        []report.Code
	when, unless facts
	severity     report.Severity
	// blamesTypespec says that the code wins, and the report goes to the typespec.
	blamesTypespec bool
}

func only(codes ...report.Code) []report.Code { return codes }

var (
	absentKey  = only(report.KeyMissing, report.KeyMaybeMissing)
	neverFound = only(report.AlwaysNil, report.KeyUnmatched, report.KeyUnread)
	wrongValue = only(report.NotAMap, report.MaybeNil, report.TypeMismatch)
)

// table is read from the top, and the first row that fits decides.
// docs/language.md gives the same table to users.
var table = []row{
	// What is no matter of types.
	{when: guessed, severity: report.Warning},
	{codes: only(report.Syntax, report.Unreadable, report.BadType, report.Unbound), severity: report.Error},
	{codes: only(report.Internal), severity: report.Warning},
	{codes: only(report.DuplicateModule, report.UnusedIgnore, report.Dynamic), severity: report.Hint},

	// The repair of a half-typed expression may have changed its type.
	{codes: wrongValue, when: halfTyped, severity: report.Off},

	// A macro may give operators another meaning, as in `path(:user / :name)`, but hardly a dot.
	{codes: slices.Concat(wrongValue, only(report.UnreachableClause)), when: maybeQuoted, severity: report.Off},

	// A guard cannot raise. Only a key that is never there is worth a report: `when m.cuont > 0`.
	{when: inGuard | unseenWriters, unless: misspelt | strict, severity: report.Off},
	{codes: absentKey, when: inGuard | neverSupplied, unless: strict | onDefault | onDomains, severity: report.Warning},
	{when: inGuard, severity: report.Off},

	// A library takes any name, as for the key of an error.
	{when: anyKeyWorks | misspelt | neverSupplied, unless: inTest, severity: report.Warning},
	{when: anyKeyWorks, severity: report.Off},
	// Strict code must prove that it works.
	{codes: only(report.AlwaysNil, report.UnreachableClause, report.TooComplex), when: strict, severity: report.Warning},
	{when: strict | looseDemand, severity: report.Warning},
	{when: strict, severity: report.Error},

	// A value starts as its default, and code out of sight may change it: `defstruct notes: %{}`.
	{when: onDefault, severity: report.Off},

	// Assigns come from many places. Unless all are in sight, any key may be there, and a lookup is how one asks.
	{when: onGathered | partial, severity: report.Off},
	{when: setByLibrary, severity: report.Off},
	{when: onGathered | mayExist, unless: misspelt, severity: report.Off},
	{codes: neverFound, when: onGathered | stringKey | misspelt, unless: inTest, severity: report.Warning},
	{codes: neverFound, when: onGathered, unless: noClauseFits, severity: report.Off},
	{codes: only(report.KeyMaybeMissing), when: onGathered, unless: delivered | neverSupplied, severity: report.Off},
	{when: inTemplate | fromCallers | partial, unless: onStruct | onWideMap | misspelt, severity: report.Off},
	// A page is rendered with each writer's assigns, but their values are joined.
	{codes: only(report.KeyMaybeMissing), when: inTemplate | fromCallers, unless: onGathered | neverSupplied, severity: report.Off},

	// The clause reads several keys that the map lacks, so it is likely to get other maps than those in sight.
	{when: severalKeys | fromCallers | partial, severity: report.Off},
	{when: severalKeys | fromCallers | unseenWriters, severity: report.Hint},
	{when: severalKeys | onTypespec, unless: rescued, severity: report.Hint},
	// Spelling alone shows it.
	{codes: only(report.KeyUnwritten), severity: report.Warning},
	// A lookup, a pattern or an option that cannot raise, but never finds its key.
	{codes: neverFound, when: inTest | fromCallers, severity: report.Off},
	{codes: neverFound, when: inTest, severity: report.Hint},
	{codes: neverFound, when: refused, unless: rescued, severity: report.Error},
	{codes: neverFound, when: onDomains, severity: report.Off},
	{codes: neverFound, when: putElsewhere | onStruct, severity: report.Off},
	{codes: neverFound, when: otherClauseFits | partial, severity: report.Off},
	// A map that serves as a record has no optional keys that nothing ever adds.
	{codes: only(report.AlwaysNil), when: onWideMap, unless: putElsewhere | unseenWriters | partial | stringKey, severity: report.Warning},
	{codes: neverFound, when: onTypespec, unless: onStruct | fromCallers, severity: report.Hint},
	{codes: neverFound, when: onTypespec, unless: onStruct, severity: report.Off},
	{codes: neverFound, when: onTypespec | stringKey, severity: report.Hint},
	{codes: neverFound, when: otherClauseFits | unseenWriters, severity: report.Off},
	{codes: neverFound, when: misspelt, severity: report.Warning},
	{codes: neverFound, when: noClauseFits, severity: report.Warning},
	{codes: neverFound, when: onStruct, unless: otherClauseFits, severity: report.Warning},
	{codes: only(report.KeyUnmatched), when: onWideMap, unless: isLookup | otherClauseFits | putElsewhere | unseenWriters, severity: report.Warning},
	{codes: neverFound, when: partial, severity: report.Off},
	{codes: neverFound, when: unseenWriters, severity: report.Off},
	{codes: neverFound, severity: report.Hint},
	// An atom that a model does not allow for a field.
	{when: outsider | misspelt, unless: inTest, severity: report.Warning},
	{when: outsider, severity: report.Hint},
	// The code expects the fault: `rescue KeyError`, or `if runs?(cell), do: cell.outputs`.
	{codes: slices.Concat(absentKey, wrongValue, only(report.NoAccess)), when: rescued, unless: againstTypespec, severity: report.Off},
	{codes: only(report.KeyMaybeMissing, report.MaybeNil), when: shapePicked, unless: neverSupplied, severity: report.Off},

	// No argument can be blamed where a library makes the call, as for an event's handler.
	{codes: only(report.KeyMaybeMissing), when: delivered | unconditional, unless: inTest | onDomains, severity: report.Warning},
	// Joining the arguments of all callers forgets which go together.
	{when: fromCallers, unless: neverSupplied, severity: report.Off},
	{when: fromCallers | wholeValue, severity: report.Off},

	// Typespecs so often leave out a tag or a size that only another kind is evidence.
	{when: looseDemand | sameKind, severity: report.Off},

	// The code contradicts a typespec, and wins: `@spec f(binary)` above `def f(user), do: user.name`.
	{when: onTypespec | againstTypespec, severity: report.Hint, blamesTypespec: true},
	{when: onTypespec | builtElsewhere, severity: report.Hint, blamesTypespec: true},
	{codes: only(report.NotAMap, report.NoAccess, report.TypeMismatch, report.KeyPresent), when: onTypespec, severity: report.Hint, blamesTypespec: true},
	{codes: only(report.MaybeNil, report.KeyMaybeMissing), when: onTypespec | wholeValue, severity: report.Hint, blamesTypespec: true},

	// What cannot raise, or seldom does.
	{codes: only(report.MaybeNil, report.UnreachableClause, report.TooComplex), severity: report.Hint},

	// A typespec of key domains says little of any one key: `conn.body_params.name`.
	{when: onDomains, severity: report.Hint},

	// The key may exist out of sight: `fragment("?", row.column)`.
	{when: mayExist, unless: misspelt, severity: report.Hint},

	// A test knows which of the possible values it gets, and passes wrong ones on purpose.
	{codes: only(report.KeyMaybeMissing, report.TypeMismatch), when: inTest, severity: report.Hint},
	{when: inTest | mayNotRun, severity: report.Hint},
	{when: inTest | onTypespec | wholeValue, severity: report.Hint},

	// A typespec names the struct or lists the keys, and the key is not among them, or is optional.
	{when: onTypespec, severity: report.Warning},

	// The code alone shows it. Some path fails, or the line may not run, or it cannot work.
	{codes: only(report.KeyMaybeMissing, report.TypeMismatch), severity: report.Warning},
	{when: mayNotRun, severity: report.Warning},
	{when: looseDemand, severity: report.Warning},
	{when: unseenWriters, severity: report.Warning},
	{when: onPlaceholder, severity: report.Warning},
	{severity: report.Error},
}

func rowFor(code report.Code, found facts) *row {
	return &table[slices.IndexFunc(table, func(r row) bool {
		return found&r.when == r.when && found&r.unless == 0 && (r.codes == nil || slices.Contains(r.codes, code))
	})]
}

// OfSource returns the severity of a report on the text of a file or of an
// annotation, which leaves code unchecked however gradual that code is.
func OfSource(code report.Code) report.Severity { return rowFor(code, strict).severity }

// OfLimit returns the severity of a limit that was reached in a file's code.
func OfLimit(isStrict bool) report.Severity {
	if isStrict {
		return OfSource(report.TooComplex)
	}
	return rowFor(report.TooComplex, 0).severity
}

// OfGuess is OfSource for a text that could still be read, by a guess.
func OfGuess(code report.Code) report.Severity { return rowFor(code, guessed).severity }
