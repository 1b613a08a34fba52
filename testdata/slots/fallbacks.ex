# A map that stands in for a missing argument comes out only of the calls that miss it.
defmodule Oven do
  def with_or(given), do: Map.put(given || %{heat: 1}, :on, true)
  def with_if(given), do: Map.put(if(given, do: given, else: %{heat: 1}), :on, true)

  def with_case(given) do
    settings =
      case given do
        nil -> %{heat: 1}
        other -> other
      end

    Map.put(settings, :on, true)
  end

  def passed, do: {with_or(%{fan: 1}).fan, with_if(%{fan: 1}).fan, with_case(%{fan: 1}).fan}
  def unknown, do: with_or(Unseen.settings()).fan
  def missed, do: with_or(nil).fan # error: key-missing

  # A choice between two maps still shows both.
  def chosen(fast), do: if(fast, do: %{fan: 1}, else: %{heat: 1}).fan # warning: key-maybe-missing

  # Nothing shows that the pattern fails on the part that is not known, so the last clause gets no :ok.
  defp bake(count) do
    case {:ok, %{loaf: %{crust: 1}, trays: count.()}} do
      {:ok, %{loaf: loaf, trays: {_, _}}} -> {:ok, loaf}
      error -> error
    end
  end

  def crust do
    {:ok, loaf} = bake(&Unseen.count/0)
    loaf.crust
  end
end
