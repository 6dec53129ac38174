Puppet::Functions.create_function(:'demo::counted') do
  def counted(value)
    File.write('/run/called', "#{value}\n", mode: 'a')
    value
  end
end
