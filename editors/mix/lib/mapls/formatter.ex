defmodule Mapls.Formatter do
  @moduledoc """
  Formats `.exm` files under `mix format`.

      # .formatter.exs
      [
        plugins: [Mapls.Formatter],
        inputs: ["{mix,.formatter}.exs", "{config,lib,test}/**/*.{ex,exs,exm}"]
      ]

  Code is formatted by Elixir, with the project's options. A declaration is spaced and indented,
  keeps its line breaks, and gets more where a line is too long.
  """

  @behaviour Mix.Tasks.Format

  alias Mapls.{Binary, Conversation}

  @default_line_length 98

  @impl true
  @spec features(keyword) :: keyword
  def features(_options), do: [extensions: [".exm"]]

  @impl true
  @spec format(String.t(), keyword) :: String.t()
  def format(text, options) do
    line_length =
      case Keyword.get(options, :line_length, @default_line_length) do
        :infinity -> 1_000_000_000
        length -> length
      end

    Conversation.run(Binary.path!(), ["format", text, to_string(line_length)], fn port ->
      [["format", code]] = Conversation.listen(port)
      Conversation.tell(port, [format_elixir(code, options)])
      [["done", formatted]] = Conversation.listen(port)
      formatted
    end)
  end

  @spec format_elixir(String.t(), keyword) :: String.t()
  defp format_elixir(code, options) do
    case code |> Code.format_string!(options) |> IO.iodata_to_binary() do
      "" -> ""
      formatted -> formatted <> "\n"
    end
  end
end
