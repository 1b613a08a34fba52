[
  plugins: [Mapls.Formatter],
  inputs: ["{mix,.formatter}.exs", "{lib,test}/**/*.{ex,exs,exm}"]
]
