// Package soundness tests the checker's promises against references that share
// no code with it: real Elixir, and algorithm WK. Only tests import it or its
// sub-packages. docs/soundness.md describes the method.
package soundness
