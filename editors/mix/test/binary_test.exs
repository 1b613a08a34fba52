defmodule BinaryTest do
  use ExUnit.Case

  setup do
    before = Map.take(System.get_env(), ["MAPLS", "PATH"])

    on_exit(fn ->
      System.put_env(before)
      Application.delete_env(:mapls, :path)
    end)

    System.delete_env("MAPLS")
    %{folder: Project.new(%{"mapls" => "#!/bin/sh\nexit 2\n", "other" => "#!/bin/sh\n"})}
  end

  test "the variable comes before the configuration, and that before PATH", %{folder: folder} do
    [mapls, other] = for name <- ["mapls", "other"], do: Path.join(folder, name)
    Enum.each([mapls, other], &File.chmod!(&1, 0o755))
    System.put_env("PATH", folder)
    assert Mapls.Binary.path!() == mapls
    Application.put_env(:mapls, :path, other)
    assert Mapls.Binary.path!() == other
    System.put_env("MAPLS", "mapls")
    assert Mapls.Binary.path!() == mapls

    for text <- ["1", String.duplicate("1\n", 500_000)] do
      assert_raise Mix.Error, ~r/ended .* may be older/, fn ->
        Mapls.Formatter.format(text, [])
      end
    end
  end

  test "without one, the error says how to get it", %{folder: folder} do
    System.put_env("PATH", folder)
    assert_raise Mix.Error, ~r/Cannot find .* `make install/, &Mapls.Binary.path!/0
    System.put_env("MAPLS", "no/such")
    assert_raise Mix.Error, ~r/MAPLS is "no\/such", which is no program/, &Mapls.Binary.path!/0
  end
end
