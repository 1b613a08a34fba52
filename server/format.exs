defmodule Mix.Tasks.MaplsServer.Format do
  @moduledoc false
  # Replaces the code in `exchange` by a line with the line length, and the code as formatted.

  use Mix.Task

  @impl true
  @spec run([String.t()]) :: :ok
  def run([file, exchange]) do
    {_, options} = Mix.Tasks.Format.formatter_for_file(file)
    code = exchange |> File.read!() |> Code.format_string!([file: file] ++ options)
    length = with :infinity <- Keyword.get(options, :line_length, 98), do: 1_000_000_000
    File.write!(exchange, ["#{length}\n", code, if(code == [], do: "", else: "\n")])
  end
end
