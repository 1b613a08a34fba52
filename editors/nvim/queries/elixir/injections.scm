; extends

; An annotation may span several comments, so they are parsed as one text, with their line ends.
((comment) @injection.content
  (#match? @injection.content "^# ::(\\s|$)")
  (#offset! @injection.content 0 0 0 1)
  (#set! injection.language "exm")
  (#set! injection.combined))
