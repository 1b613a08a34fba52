defmodule StandardStructs do
  def year, do: Date.utc_today().year
  def day_of_time, do: Time.utc_now().day # report: key
  def zone, do: DateTime.add(DateTime.utc_now(), 1, :day).timezone # report: key
  def host(text), do: URI.parse(text).hostname # report: key
  def built, do: %URI{host: "example.com"}.port
  def modified(path), do: File.stat!(path).modified # report: key
  def major(text), do: with({:ok, version} <- Version.parse(text), do: version.mayor) # report: key
  def last(first), do: Date.range(first, first).last.yaer # report: key

  # Fields that only some versions of Elixir have.
  def versions(%Regex{} = regex, %File.Stream{} = stream), do: {regex.re_version, stream.node}

  def reason(job) do
    job.()
  rescue
    error in File.Error -> error.reasons # report: key
  end
end
