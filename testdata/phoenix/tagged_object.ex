defmodule Radio.Post do
  defstruct [:title]
end

defmodule Radio.Item do
  defstruct [:type, :object]

  def load(%__MODULE__{} = item), do: %{item | object: if(item.type == :post, do: %Radio.Post{}, else: Archive.episode(item))}
end

# The tag may choose the object that is not known.
defmodule Radio.Parts do
  use Phoenix.Component

  def list(item), do: [tagged(Radio.Item.load(item)), untagged(Radio.Item.load(item))]

  defp tagged(%{type: :audio, object: episode}), do: player(%{episode: episode})
  defp tagged(_item), do: nil

  defp untagged(%{object: post}), do: teaser(%{post: post})

  defp player(assigns), do: ~H"<p :if={@episode}>{@episode.duration}</p>"
  defp teaser(assigns), do: ~H"<p :if={@post}>{@post.duration}</p>" # warning duration: key-maybe-missing
end
