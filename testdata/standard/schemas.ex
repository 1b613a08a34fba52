defmodule Blog.Schema do
  defmacro __using__(_) do
    quote do
      use Ecto.Schema
      alias Blog.{Author, Post}
      @primary_key {:uuid, :binary_id, autogenerate: true}
    end
  end
end

defmodule Blog.Author do
  use Blog.Schema

  @type t :: %__MODULE__{posts: Ecto.Schema.has_many(Post.t())}

  schema "authors" do
    field :name, :string # here: name
    has_many :posts, Post
  end

  def title(%__MODULE__{} = author), do: hd(author.posts).titel # report: key
end

defmodule Blog.Post do
  use Blog.Schema

  @type t :: %__MODULE__{}

  schema "posts" do
    field :title, :string
    belongs_to :author, Author # here: author
    timestamps()
  end

  def by(%Post{} = post), do: post.author.name # goto name: name
  def key(%Post{} = post), do: {post.uuid, post.author_id} # goto author_id: author
  def year(%Post{} = post), do: {post.inserted_at.year, post.__meta__.state}
  def id(%Post{} = post), do: post.id # report: key
  def misspelt(%Post{} = post), do: post.author.nmae # report: key
  def around(%Post{} = post), do: hd(post.author.posts).author.nmae # report: key
end
