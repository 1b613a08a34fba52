defmodule Mapls.Build do
  @moduledoc false
  # One run of mapls over a project's `.exm` files.

  alias Mapls.Conversation
  alias Mix.Task.Compiler.Diagnostic

  @typedoc "A diagnostic, and the text that shows it."
  @type report :: {Diagnostic.t(), String.t()}

  @doc "Returns the reports, and the erased code of each source that has some."
  @spec run(Path.t(), [Path.t()]) :: {[report], %{Path.t() => String.t()}}
  def run(binary, sources) do
    config = Mix.Project.config()
    # The user cannot mend a fetched dependency, so a stricter mapls must not refuse it.
    checking = if config[:build_scm].fetchable?(), do: "unchecked", else: "checked"
    colour = if IO.ANSI.enabled?(), do: "colour", else: "plain"
    paths = Enum.map(sources, &Path.expand/1)
    request = ["build", Atom.to_string(config[:app]), checking, colour | paths]
    messages = Conversation.run(binary, request, &Conversation.listen/1)

    {for(["report" | fields] <- messages, do: report(fields)),
     for(["program", path, text] <- messages, into: %{}, do: {Path.relative_to_cwd(path), text})}
  end

  @spec report([String.t()]) :: report
  defp report([file, line, column, severity, code, message, text]) do
    diagnostic = %Diagnostic{
      compiler_name: "mapls",
      file: Path.expand(file),
      position: {String.to_integer(line), String.to_integer(column)},
      severity: if(severity == "error", do: :error, else: :warning),
      message: message,
      details: code
    }

    {diagnostic, text}
  end
end
