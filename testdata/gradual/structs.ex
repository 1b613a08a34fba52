defmodule Account do
  @enforce_keys [:id]
  defstruct [:id, :owner, limits: %{daily: 1, monthly: 9}]

  def new, do: %__MODULE__{owner: :me} # error: key-missing ; message: @enforce_keys
  def misspelt, do: %__MODULE__{di: 1} # error di: key-missing
  def matched(%__MODULE__{owner: owner}), do: owner
  def built(fields), do: struct!(__MODULE__, fields).ownr # error: key-missing

  # A default is only where the field starts.
  def daily(%__MODULE__{} = account), do: account.limits.daily
  def weekly(%__MODULE__{} = account), do: account.limits.weekly

  # Always passed where only an Account will do, so it is one.
  def implied(account, flag) do
    if flag, do: IO.inspect(account.ownr) # error: key-missing
    daily(account)
  end

  def not_implied(value, flag), do: if(flag, do: daily(value), else: value.other)

  def guarded(value) when is_struct(value, __MODULE__), do: value.ownr # error: key-missing
end

defmodule Account.Error do
  defexception [:reason]

  def message(error), do: inspect(error.raeson) # error: key-missing
end

defmodule Account.Hooks do
  defmacro __before_compile__(env), do: env.modul # error: key-missing
end
