# The library's typespec says that the arguments are any map. What `new` is given says more.
defmodule Jobs.Mailer do
  use Oban.Worker

  def enqueue(id), do: new(%{user_id: id})

  @impl true
  def perform(%Oban.Job{args: %{"account_id" => id}}), do: id # warning: key-unmatched
end

defmodule Jobs.Cleaner do
  use Oban.Worker

  def enqueue(days), do: new(%{days: days})

  @impl true
  def perform(%Oban.Job{args: %{"days" => days}} = job), do: {job.id, days}
  def perform(%Oban.Job{args: %{"from_cron" => true}}), do: :ok
end
