package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// site says where the problems of an operation are reported.
type site struct {
	// whole is the value at fault, and key the key, if one is written.
	whole, key syntax.Node
	// matched is the expression that gives the value, if whole is a pattern.
	matched   syntax.Node
	arguments syntax.Nodes
	// written leads from a parameter to its argument, if defaults make them differ.
	written []int
	// lenient says that the demand comes from a @spec, which the code may outdo.
	lenient bool
	// column says that the key is read in an Ecto query, where a table may have
	// columns that its schema leaves out.
	column bool
}

func (s site) node(p kinds.Problem) syntax.Node {
	argument := p.Argument
	if argument >= 0 && argument < len(s.written) {
		argument = s.written[argument]
	}
	switch {
	case argument >= 0 && argument < s.arguments.Len():
		return s.arguments.At(argument)
	case p.Key != nil && s.key.Kind() != syntax.Missing:
		return s.key
	}
	return s.whole
}

// value returns the expression whose value is at fault.
func (s site) value(p kinds.Problem) syntax.Node {
	if s.matched.Kind() != syntax.Missing {
		return s.matched
	}
	s.key = syntax.Node{}
	return s.node(p)
}

// reportFrom turns the problems since a mark into findings.
func (c *checker) reportFrom(mark int, at site) {
	if len(c.Problems) == mark {
		return
	}
	problems := slices.Clone(c.Problems[mark:])
	c.Problems = c.Problems[:mark]
	for _, p := range problems {
		if !c.Strict && p.Code == report.NotAMap && c.isGuessedNil(p) {
			p.Code = report.MaybeNil
		}
		if severity := c.severityOf(p, at); severity != report.Off && !c.repeatsDoubt(p) {
			n := at.node(p)
			finding := c.describe(p, n)
			finding.Severity = severity
			c.add(n, finding)
		}
	}
}

// repeatsDoubt recognises a second warning on one key, where only some of the
// callers are known. If the first is wrong, so are the rest.
func (c *checker) repeatsDoubt(p kinds.Problem) bool {
	if !c.joined || !p.Partial {
		return false
	}
	key, _ := p.Key.Singleton()
	return slices.ContainsFunc(c.result.Findings, func(f Finding) bool {
		return f.Code == report.KeyMaybeMissing && f.Repair.Key == key.Name().String()
	})
}

// isGuessedNil recognises a value that is nil only as far as the types have seen,
// such as a field that some code out of sight fills in.
func (c *checker) isGuessedNil(p kinds.Problem) bool {
	return c.Subtype(p.Have, types.Falsy) && (p.Have.Static() != p.Have || p.Remote || c.joined)
}

func (c *checker) severityOf(p kinds.Problem, at site) report.Severity {
	switch {
	case c.statement.Tree.Broken && p.Key == nil:
		// The repair of a half-typed expression may have changed its type.
		return report.Off
	case c.Strict && at.lenient:
		return report.Warning
	case c.Strict:
		return report.Error
	case at.lenient && p.Code == report.TypeMismatch && !c.DiffersInKind(p.Have, p.Want):
		return report.Off
	case p.Code == report.KeyMaybeMissing && !p.Unseen && (c.rescued || c.isDoubted(at.whole) || c.isDoubted(at.node(p))):
		return report.Off
	case c.joined && !c.holdsForCallers(p):
		return report.Off
	}
	severity := report.Error
	switch {
	case p.Code == report.MaybeNil:
		return report.Hint
	case p.Code == report.KeyMaybeMissing, p.Code == report.TypeMismatch, at.lenient:
		severity = report.Warning
	case at.column && !c.looksMisspelt(p):
		return report.Hint
	case at.column, p.Looping, at.node(p).Kind() == syntax.FunctionRef:
		// The code that would fail may never run.
		severity = report.Warning
	}
	return c.regrade(p, at.value(p), severity)
}

// holdsForCallers picks the problems that are worth reporting when the arguments
// of all calls are joined. Joining forgets which arguments go together, so only a
// key that no caller supplies is evidence.
func (c *checker) holdsForCallers(p kinds.Problem) bool {
	return p.Want == nil && (p.Code == report.KeyMissing || p.Code == report.KeyMaybeMissing && p.Unseen)
}

func (c *checker) severity(strict, gradual report.Severity) report.Severity {
	if c.Strict {
		return strict
	}
	return gradual
}

func (c *checker) add(n syntax.Node, finding Finding) {
	if n.Kind() == syntax.Missing && n.End() == 0 {
		n = c.statement.Tree.Root()
	}
	c.addAt(n.Start(), n.End(), finding)
}

func (c *checker) addAt(start, end int, finding Finding) {
	if c.Muted || c.joined && finding.Reads == nil {
		return
	}
	finding.Statement, finding.Start, finding.End = c.statement.ID, start, end
	c.result.Findings = append(c.result.Findings, finding)
}

func (c *checker) reportTooComplex(n syntax.Node, what string) {
	muted := c.Muted
	c.Muted = muted && !c.Strict
	c.add(n, Finding{
		Code: report.TooComplex, Severity: c.severity(report.Warning, report.Hint),
		Message: "the types of this " + what + " are too complex to follow, so it is treated as dynamic",
	})
	c.Muted = muted
}

// distinct drops the repeats that come of checking a body more than once.
func distinct(findings []Finding) []Finding {
	if len(findings) < 2 {
		return findings
	}
	type identity struct {
		statement  uint64
		start, end int
		code       report.Code
		key        string
	}
	seen := make(map[identity]bool, len(findings))
	return slices.DeleteFunc(findings, func(f Finding) bool {
		id := identity{f.Statement, f.Start, f.End, f.Code, f.Repair.Key}
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
}
