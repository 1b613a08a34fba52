defmodule Shop.Fee do
  use Ecto.Schema

  schema "fees" do # here: schema
    field :price, :integer # here: fee
    belongs_to :order, Shop.Order # here: order
    timestamps() # here: stamps
  end

  def read(%__MODULE__{} = fee) do
    fee.price # here: fee_read ; goto price: fee ; rename price: fee, fee_read ; typedef fee: schema
    fee.order_id # goto order_id: order ; refuses order_id: other, is generated
    fee.inserted_at # goto inserted_at: stamps
    fee.order # refuses order: other, takes its name from
  end
end
