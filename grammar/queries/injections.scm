; The runs of code between annotations are one Elixir document.
((code) @injection.content
  (#set! injection.language "elixir")
  (#set! injection.combined))
