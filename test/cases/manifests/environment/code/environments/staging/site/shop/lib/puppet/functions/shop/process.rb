Puppet::Functions.create_function(:'shop::process') do
  def process
    Process.pid.to_s
  end
end
