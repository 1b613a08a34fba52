defmodule Macros do
  import Unknown.Dsl
  require Logger

  def hidden do
    user = %{id: 1}
    search(user in "users", select: user.name)

    within user do
      user.name
    end

    quote do: unquote(user.id) + user.name
  end

  def rebound do
    user = %{id: 1}
    expect(user = Unknown.user())
    user.name
  end

  def unquoted do
    user = %{id: 1}
    quote do: unquote(user.di) # error: key-missing
  end

  def deferred do
    user = %{id: 1}

    quote bind_quoted: [user: Macro.escape(user)] do
      def name, do: unquote(user.name)
    end
  end

  def logged do
    user = %{id: 1}
    Logger.info("user #{user.di}") # error: key-missing
  end
end

defmodule MacrosTest do
  use ExUnit.Case

  test "assertions are code" do
    user = %{id: 1}
    assert user.di == 1 # error: key-missing
    assert_raise KeyError, fn -> user.name end
    assert_receive {:user, user}
    assert user.name
  end
end
