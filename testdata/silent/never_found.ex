# What a pattern, a lookup or an option that never finds its key is worth depends on where the value goes instead.
defmodule Kiln do
  defstruct [:heat, :load]

  def fire, do: {cool(%Kiln{}), shelf(%{upper: 1}), stack(%{plates: 2})}

  # A struct falls through to the last clause.
  defp cool(%{hours: 0}), do: :done # warning: key-unmatched
  defp cool(_kiln), do: :wait
  # Another clause is there for this map.
  def shelf(%{lower: n}), do: n
  def shelf(%{upper: n}), do: n
  defp stack(%{cups: n}), do: n # hint: key-unmatched
  defp stack(_other), do: 0

  def summary(%Kiln{} = kiln), do: Map.take(kiln, ~w(heat weight)a) # warning weight: key-unmatched
  def weight(%Kiln{} = kiln), do: Map.get(kiln, :weight) # warning: always-nil
  def or_zero(%Kiln{} = kiln), do: Map.get(kiln, :weight, 0) # warning: key-unmatched

  # Some code adds this key to a map, which may be the struct.
  def mark(any), do: Map.put(any, :fired_at, 0)
  def fired_at(%Kiln{} = kiln), do: Map.get(kiln, :fired_at)

  # A map of many keys serves as a record. A small one may have an option that nobody sets yet.
  defp firing, do: %{heat: 1, hours: 2, load: 3, fuel: 4, cone: 5}
  def glaze, do: firing()[:glaze] # warning: always-nil
  def marked, do: firing()[:fired_at] # hint: always-nil
  def option, do: %{heat: 1}[:glaze] # hint: always-nil

  def name(text), do: Jason.decode!(text)[:name] # warning: always-nil
  def either(text), do: Jason.decode!(text)[:name] || Jason.decode!(text)["name"]

  def start(options), do: Keyword.validate!(options, [:heat, hours: 8])
  def ramp(options), do: {options[:rate], hold(options)}
  defp hold(options), do: Keyword.get(options, :minutes)
  def forward(options), do: {options[:rate], Unknown.call(options)}

  def run do
    start(heat: 900, fuel: :gas) # error: key-unread
    ramp(rate: 2, minutes: 5)
    ramp(minuts: 5) # warning: key-unread
    ramp(colour: :red) # hint: key-unread
    forward(colour: :red)
  end
end
