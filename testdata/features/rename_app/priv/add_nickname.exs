defmodule Hotel.AddNickname do
  use Ecto.Migration

  def change, do: add(:nickname, :string)
end
