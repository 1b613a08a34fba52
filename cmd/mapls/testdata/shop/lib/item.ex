defmodule Shop.Item do
  defstruct [:name, :price]

  @type discount :: %{required(:percent) => integer, optional(:code) => binary}
end
