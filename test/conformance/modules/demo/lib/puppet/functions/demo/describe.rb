Puppet::Functions.create_function(:'demo::describe') do
  def describe(value)
    "#{JSON.generate(value)} at #{Facter.value(:demo_site)}"
  end
end
