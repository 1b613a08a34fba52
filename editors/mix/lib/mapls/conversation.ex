defmodule Mapls.Conversation do
  @moduledoc false
  # Talks to one mapls process. cmd/mapls/mix.go is the other side, and describes the messages.

  @protocol "1"

  @type message :: [binary]

  @doc "Sends a request. `talk` then gets the port, which is closed when it returns or raises."
  @spec run(Path.t(), message, (port -> result)) :: result when result: var
  def run(binary, request, talk) do
    # A stale PWD would make mapls spell paths otherwise than Mix does. A dependency's own
    # dependencies lie where the project at the top keeps them.
    paths = [PWD: File.cwd!(), MIX_DEPS_PATH: Mix.Project.deps_path()]
    env = for {name, path} <- paths, do: {to_charlist(name), to_charlist(path)}
    options = [:binary, :exit_status, :hide, args: ["mix", @protocol], env: env]
    port = Port.open({:spawn_executable, binary}, options)
    # A program that ends unread breaks the pipe, which must not end the caller.
    monitor = Port.monitor(port)
    Process.unlink(port)

    try do
      tell(port, request)
      talk.(port)
    after
      Port.demonitor(monitor, [:flush])
      close(port)
    end
  end

  @spec tell(port, message) :: :ok
  def tell(port, texts) do
    fields = for text <- texts, do: [<<byte_size(text)::32>>, text]
    send(port, {self(), {:command, [<<length(texts)::32>> | fields]}})
    :ok
  end

  @doc "Returns the messages up to one that ends mapls's turn. Raises if that is a failure."
  @spec listen(port) :: [message]
  def listen(port), do: listen(port, <<>>, [])

  @spec listen(port, binary, [message]) :: [message]
  defp listen(port, buffer, heard) do
    case decode(buffer) do
      {["failure", reason], _} -> Mix.raise(reason)
      {[tag | _] = last, _} when tag in ["done", "format"] -> Enum.reverse([last | heard])
      {message, rest} -> listen(port, rest, [message | heard])
      :incomplete -> listen(port, buffer <> more(port), heard)
    end
  end

  @spec more(port) :: binary
  defp more(port) do
    receive do
      {^port, {:data, data}} -> data
      {^port, {:exit_status, status}} -> ended!("with status #{status}")
      {:DOWN, _, :port, ^port, reason} -> ended!("(#{inspect(reason)})")
    end
  end

  @spec ended!(String.t()) :: no_return
  defp ended!(how) do
    Mix.raise(
      "#{Mapls.Binary.path!()} ended #{how} before it answered. " <>
        "It may be older than this Mix package; install both from one release of mapls"
    )
  end

  @spec decode(binary) :: {message, binary} | :incomplete
  defp decode(<<count::32, rest::binary>>), do: decode(rest, count, [])
  defp decode(_), do: :incomplete

  @spec decode(binary, non_neg_integer, message) :: {message, binary} | :incomplete
  defp decode(rest, 0, texts), do: {Enum.reverse(texts), rest}

  defp decode(<<size::32, text::binary-size(size), rest::binary>>, count, texts),
    do: decode(rest, count - 1, [text | texts])

  defp decode(_, _, _), do: :incomplete

  # The caller may be IEx, whose mailbox must stay clean.
  @spec close(port) :: :ok
  defp close(port) do
    Port.close(port)
    flush(port)
  rescue
    ArgumentError -> flush(port)
  end

  @spec flush(port) :: :ok
  defp flush(port) do
    receive do
      {^port, _} -> flush(port)
      {:EXIT, ^port, _} -> flush(port)
    after
      0 -> :ok
    end
  end
end
