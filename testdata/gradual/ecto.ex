defmodule Blog.Author do
  use Ecto.Schema

  schema "authors" do
    field :name, :string
    has_many :posts, Blog.Post
  end
end

defmodule Blog.Post do
  use Ecto.Schema

  schema "posts" do
    field :title, :string # here: title
    belongs_to :author, Blog.Author
  end
end

defmodule Blog do
  import Ecto.Query
  alias Blog.{Author, Post, Repo}

  def titles, do: Repo.all(from p in Post, select: p.title) # goto title: title
  def misspelt, do: Repo.all(from p in Post, select: p.titel) # warning: key-missing
  def joined, do: from(p in Post, join: a in assoc(p, :author), where: a.nmae == "a") # warning: key-missing
  def piped, do: Post |> limit(1) |> where([p], p.titel == "a") # warning: key-missing
  def pinned(%Author{} = author), do: from(p in Post, where: p.author_id == ^author.di) # error: key-missing

  def unknown_source(query) do
    p = %{id: 1}
    {p, from(p in query, where: p.anything), where(query, [p], p.anything), from(p in "posts", select: p.x)}
  end

  def later_binding, do: Post |> join(:inner, [p], a in "authors") |> where([p, a], a.anything == p.id)

  def row(id), do: Repo.get!(Post, id).titel # error: key-missing
  def rows, do: Post |> order_by(:id) |> Repo.all() |> Enum.map(& &1.titel) # error: key-missing
  def selected, do: Repo.one!(from p in Post, select: %{heading: p.title}).heading
  def preloaded(id), do: Repo.preload(Repo.get!(Post, id), :author).author.name
  def associated(%Author{} = author), do: Enum.map(author.posts, & &1.titel) # error: key-missing
end

defmodule Blog.Repo do
  use Ecto.Repo, otp_app: :blog
end
